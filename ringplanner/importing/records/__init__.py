"""What headings and values mean, whether in a table's row, a graph's attributes or a map's properties.

Readers use all of it. Exporters use it to write what will be read back the same.
"""
