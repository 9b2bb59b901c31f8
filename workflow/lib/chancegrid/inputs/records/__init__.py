"""What a case and a plant share: JSON and YAML documents, and the records of units in them."""
