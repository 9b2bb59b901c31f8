"""What the product knows about: frozen, checked objects that do no input or output."""
