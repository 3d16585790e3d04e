"""Catalogue records as CIDOC CRM."""
