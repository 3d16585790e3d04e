"""Mapping formats, each reader beside its writer."""
