"""From a thesaurus to an ontology, which needs a person: questions, suggestions, and answers in the decision log."""
