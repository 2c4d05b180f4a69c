"""From a question or a table to the function or template that answers it."""
