"""What is built on the compiler. Each package is named after its command."""
