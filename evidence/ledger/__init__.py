"""Values, tables, figures and findings, with the units and expressions that they use."""
