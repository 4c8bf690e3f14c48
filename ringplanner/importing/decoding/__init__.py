"""From bytes to text, XML, JSON and archives, within `limits`. Every reader may use these."""
