"""An RDF dataset as a TiddlyWiki, with the views of Mikhaylova and Metilli (2023) for RiC-O data."""
