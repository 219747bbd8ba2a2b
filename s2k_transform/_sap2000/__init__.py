"""Model file to results, through SAP2000's COM interface. Knows nothing of capacity design."""
