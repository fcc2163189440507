"""The analyser for the users of other toolkits: a spaCy component, and an export for HFST."""
