"""From a typed string to ranked spellings: rules, alignment, n-grams, scoring and training."""
