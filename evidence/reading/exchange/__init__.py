"""Files that other tools export: requirement tables, ReqIF and Open-PSA."""
