site_name: ucp
site_description: A parser in which every decision has a rule that you can read and change
site_dir: build/manual
use_directory_urls: false
hooks: [tools/manual.py]
theme: {name: readthedocs, highlightjs: false}
validation: {anchors: warn, omitted_files: warn}

nav:
  - README.md
  - docs/index.md
  - Tutorials:
      - docs/first-parse.md
      - docs/chart-lesson.md
      - docs/tutorial.md
  - How to:
      - docs/mending.md
      - docs/add-a-word.md
      - docs/serve.md
      - docs/workbench.md
      - docs/correcting.md
      - docs/evaluation.md
      - docs/new-language.md
      - docs/training.md
      - docs/treebanks.md
      - docs/corpora.md
      - docs/editors.md
      - docs/nltk.md
      - docs/spacy.md
  - Reference:
      - docs/command-line.md
      - docs/python.md
      - docs/repl.md
      - docs/files-and-limits.md
      - docs/articles.md
      - docs/formalism.md
      - docs/running-text.md
      - docs/base.md
      - docs/unspaced.md
      - docs/cuparse.md
      - docs/strengths.md
      - docs/ranking.md
      - docs/cap.md
      - docs/case-dependency.md
      - docs/glossary.md
      - CHANGELOG.md
      - docs/credits.md
  - Explanation:
      - dictionaries/swedish/README.md
      - docs/swedish-tagging.md
      - docs/swedish.md
      - docs/cases.md
      - grammars/swedish/ranking/README.md
      - docs/german.md
      - docs/japanese.md
      - docs/finnish.md
      - docs/thai.md
      - docs/architecture.md
      - docs/figures.md
