"""`evidence check`."""

from argparse import Namespace

from evidence.build import check
from evidence.commands import gate, print_json, reported_findings, tally


def run(options: Namespace) -> int:
    results = check(options.package, allow=options.allow, scheduler=options.scheduler)
    if options.json:
        print_json(results)
        return gate(results, options.strict)
    for id, requirement in results["requirements"].items():
        review = f" (review {requirement['review']})" * (requirement["review"] != "none")
        print(f"{requirement['status']:<15} {id}{review}")
    for finding in reported_findings(results).values():
        about = f" ({finding['about']})" if finding["about"] else ""
        print(f"{finding['source']}: {finding['code']}{about}: {finding['message']}")
    print(tally(results))
    return gate(results, options.strict)
