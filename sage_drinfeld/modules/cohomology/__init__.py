"""The crystalline and de Rham cohomology of a module, as users hold it."""
