"""OWL and RDFS ontologies as thesauri, and thesauri as ontologies (Maltese and Farazi, 2011, section 4)."""
