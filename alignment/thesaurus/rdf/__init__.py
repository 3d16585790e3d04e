"""Vocabularies as RDF: parsing, SKOS in, SKOS out."""
