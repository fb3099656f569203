"""Internal: many modules or many primes, in batches and on executors."""
