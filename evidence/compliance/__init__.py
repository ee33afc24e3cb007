"""What the ledger shows about the requirements and the claimed figures."""
