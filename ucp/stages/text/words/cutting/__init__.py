"""Text without blanks: its words are found on the chart, and the cheapest ways through them are its cuts."""
