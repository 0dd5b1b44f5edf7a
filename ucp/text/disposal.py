"""Frees a chart as soon as it has been read."""

from __future__ import annotations

from ucp.chart.chart import Chart


def dispose(chart: Chart) -> None:
    """Edges and vertices point at each other, so without this a chart lives until the cycle collector comes by."""
    for vertex in chart.all_vertices():
        vertex.arriving.clear()
        vertex.leaving.clear()
        vertex.waiting.clear()
