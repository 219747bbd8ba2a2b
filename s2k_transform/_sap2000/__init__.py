"""Results from SAP2000 itself, through its COM interface. This has not been run against a real SAP2000."""
