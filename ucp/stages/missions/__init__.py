"""CAP: rules under scouts under missions, as a second way to control the chart. See docs/cap.md."""
