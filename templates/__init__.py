"""The template workbooks: a kit that lays out cells, and a declarative study per paper."""
