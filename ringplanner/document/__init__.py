"""The open project and the work done on it. No widgets.

The window may use every module here. Its views follow `document.Document`.
"""
