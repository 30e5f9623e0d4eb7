"""The values of `options.engine`, each a way to work through the stages."""
