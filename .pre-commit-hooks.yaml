- id: lemmahunt-check
  name: check spelling with lemmahunt
  description: Reports misspelt words in prose. pre-commit builds lemmahunt once.
  entry: lemmahunt-fst check
  language: python
  files: &prose (?i)\.(txt|md|markdown|rmd|qmd|html?|tex|srt|vtt|docx|odt)$
  exclude: &not-prose (?i)(^|/)(requirements[^/]*|constraints|CMakeLists|robots)\.txt$
  require_serial: true

- id: lemmahunt-check-installed
  name: check spelling with lemmahunt
  description: The same, with the lemmahunt-fst that is on the PATH.
  entry: lemmahunt-fst check
  language: system
  files: *prose
  exclude: *not-prose
  require_serial: true
