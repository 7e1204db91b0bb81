site_name: rcompat
site_description: Contingency tables with R's numbers and R's printout, without R
theme: readthedocs
use_directory_urls: false
nav:
  - index.md
  - Moving in: [checking.md, comparing.md, porting.md, options.md, scipy.md, sas-and-stata.md, worked-analysis.md, results.md]
  - Data: [reading-files.md, tables.md, input.md]
  - Methods:
      - association-table.md
      - exact-tests.md
      - simulation.md
      - epi-2by2.md
      - strata.md
      - ordered-tables.md
      - association.md
      - agreement.md
      - epitools.md
      - matched-pairs.md
      - proportions.md
      - distributions.md
      - batch.md
  - Evidence: [verifying.md, parity.md, differences.md, differences-epir.md, speed.md, platforms.md]
  - reference.md
  - api.md
  - architecture.md
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_source: false
            show_root_heading: true
            show_root_full_path: false
            separate_signature: true
            heading_level: 3
