"""Putting the mappings to work: records as CIDOC CRM, collections to search, and archives."""
