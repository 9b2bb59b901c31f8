"""From the bytes of a text, Excel or Parquet file to its cells."""
