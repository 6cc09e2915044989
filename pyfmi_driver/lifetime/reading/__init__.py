"""From the columns of a table to lives. Whatever is not understood and could change them is an error."""
