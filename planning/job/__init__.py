"""The nightly job: the pipeline's stages, from a source to the warehouse, by way of Parquet."""
