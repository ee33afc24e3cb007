<!-- Illustrative, in the shape that pytest writes -->
<testsuites>
  <testsuite name="pytest">
    <testcase classname="tests.test_travel" name="test_upper_stop">
      <properties><property name="requirement" value="SW-1"/></properties>
    </testcase>
    <testcase classname="tests.test_travel" name="test_lower_stop">
      <properties><property name="requirement" value="SW-1"/></properties>
    </testcase>
    <testcase classname="tests.test_watchdog" name="test_neutral_after_timeout"/>
    <testcase classname="tests.test_watchdog" name="test_resumes_with_commands"/>
  </testsuite>
</testsuites>
