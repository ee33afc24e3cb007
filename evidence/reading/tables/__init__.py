"""Tables in text files and workbooks: where they stand, their columns, numbers and doubts."""
