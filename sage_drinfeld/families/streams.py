"""
The name under which version 0.3.0 stored the error of a failed run, with its finished work.
"""

from .running.executors import ExecutorError

__all__ = ["ExecutorError"]
