"""What a table's columns mean: by heading and cells (`layouts`), or by the user's word (`choices`).

`doubts` warns of those that look important and were not used.
"""
