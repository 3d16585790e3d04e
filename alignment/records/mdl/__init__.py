"""The Mapping Description Language: rules that lead from XML paths to CIDOC CRM paths."""
