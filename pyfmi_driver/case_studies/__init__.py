"""The published studies, to replay, and examples to start from."""
