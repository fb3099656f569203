"""
How compiled loops answer Ctrl-C: they let Python run its signal handlers, now and then.

Python runs them in the main thread only, which is what we want. The ``sig_check`` of cysignals
would not do. It would raise the interrupt in whichever thread called it. And cysignals can be
imported only by the main thread, which in a worker process may never have imported it.
"""

cdef extern from *:
    """
    #include <time.h>

    /* Reading the clock at each step would be slow, and taking the GIL slower still. */
    #define STEPS_BETWEEN_READINGS 32
    #define SECONDS_BETWEEN_CHECKS 0.05

    static __thread struct { unsigned steps; double due; } pace;

    __attribute__((cold)) static int check_interrupt_if_due(void)
    {
        struct timespec time;
        clock_gettime(CLOCK_MONOTONIC, &time);
        const double now = time.tv_sec + 1e-9 * time.tv_nsec;
        if (now < pace.due)
            return 0;
        pace.due = now + SECONDS_BETWEEN_CHECKS;
        const PyGILState_STATE state = PyGILState_Ensure();
        const int status = PyErr_CheckSignals();
        PyGILState_Release(state);
        return status;
    }

    static inline int check_interrupt(void)
    {
        return ++pace.steps % STEPS_BETWEEN_READINGS ? 0 : check_interrupt_if_due();
    }
    """
    # Call it at each step of a long loop. A step should take a few milliseconds at most.
    int check_interrupt() except -1 nogil
