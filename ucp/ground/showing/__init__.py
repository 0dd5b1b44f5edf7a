"""What every stage uses to tell of its work: pages of text, steps, failed attempts and places in files."""
