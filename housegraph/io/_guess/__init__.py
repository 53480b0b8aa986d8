"""Every guess about what a table means. The parsers only follow what is decided here.

A guess is made only on evidence. Where two readings are plausible, the error or the warning names
the option that chooses between them.
"""
