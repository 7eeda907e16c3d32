"""Computations in worker processes, with budgets and a cache.

A `Job` is a module-level function with picklable arguments. `Pool.run` awaits one in a fresh interpreter that can be
killed; `blocking.run_job` and `blocking.run_jobs` do the same for code without an event loop, and `SerialPool` for
one job after another. A job ends with its value or with a `Failure` whose message is fit to show.

A job runs under `vessiot_solver.budget.time_limit`, set a little before the worker is killed, so that the solver can
return what it has. Inside a job, `cache.cached(function, *arguments)` shares a result with every later job.
"""
