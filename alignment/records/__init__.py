"""Mappings put to work: catalogue records in CIDOC CRM, search across collections, and published archives."""
