# cython: language_level=3
"""
An allocator for NumPy that keeps freed blocks in lists, by size. See ``recycling.py``.

NumPy holds the GIL when it allocates and frees, which protects the lists.
"""

cimport numpy as cnp
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport SIZE_MAX
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport memset

cnp.import_array()


cdef extern from "numpy/arrayobject.h":
    ctypedef struct PyDataMemAllocator:
        void *ctx
        void *(*malloc)(void *, size_t) noexcept
        void *(*calloc)(void *, size_t, size_t) noexcept
        void *(*realloc)(void *, void *, size_t) noexcept
        void (*free)(void *, void *, size_t) noexcept

    ctypedef struct PyDataMem_Handler:
        char name[127]
        unsigned char version
        PyDataMemAllocator allocator

    object PyDataMem_SetHandler(object handler)


# A block that is kept for reuse has 2^k bytes, where LEAST <= k <= MOST. Arrays that are too small
# or too large for those sizes go straight to malloc and free. KEPT_BYTES bounds the spare blocks.
cdef enum:
    LEAST = 12
    MOST = 24
    KEPT_BYTES = 1 << 26


# A header before the data records the size of the block. The size that NumPy passes when it frees
# a block is only a guess.
cdef struct Header:
    size_t k  # or 0, if the block is not to be kept
    Header *following


cdef Header *spare[MOST + 1]
cdef size_t kept = 0


cdef size_t size_class(size_t size) noexcept:
    cdef size_t k = LEAST
    if not 1 << (LEAST - 1) < size <= 1 << MOST:
        return 0
    while size > <size_t>1 << k:
        k += 1
    return k


cdef void *data_of(Header *block, size_t k) noexcept:
    if block == NULL:
        return NULL
    block.k = k
    return block + 1


cdef Header *take_spare(size_t k) noexcept:
    global kept
    cdef Header *block = spare[k]
    spare[k] = block.following
    kept -= 1 << k
    return block


cdef void *allocate(void *context, size_t size) noexcept:
    cdef size_t k = size_class(size)
    if spare[k] != NULL:
        return data_of(take_spare(k), k)
    if size > SIZE_MAX - sizeof(Header):
        return NULL
    return data_of(<Header *>malloc(sizeof(Header) + (<size_t>1 << k if k else size)), k)


cdef void *allocate_zeros(void *context, size_t count, size_t size) noexcept:
    if size and count > (SIZE_MAX - sizeof(Header)) // size:
        return NULL
    if not size_class(count * size):
        return data_of(<Header *>calloc(1, sizeof(Header) + count * size), 0)
    cdef void *data = allocate(context, count * size)
    return memset(data, 0, count * size) if data != NULL else NULL


cdef void *resize(void *context, void *data, size_t size) noexcept:
    # NumPy may call this function without the GIL, so it must not touch the lists.
    if size > SIZE_MAX - sizeof(Header):
        return NULL
    cdef Header *block = <Header *>data - 1 if data != NULL else NULL
    return data_of(<Header *>realloc(block, sizeof(Header) + size), 0)


cdef void release(void *context, void *data, size_t size) noexcept:
    global kept
    if data == NULL:
        return
    cdef Header *block = <Header *>data - 1
    if not block.k:
        free(block)
        return
    block.following = spare[block.k]
    spare[block.k] = block
    kept += 1 << block.k
    if kept > KEPT_BYTES:
        free_spares()  # all of them, since their sizes may be those of an earlier run


cdef void free_spares() noexcept:
    for k in range(LEAST, MOST + 1):
        while spare[k] != NULL:
            free(take_spare(k))


cdef PyDataMem_Handler handler
handler.name[:14], handler.version = b"sage_drinfeld\0", 1
handler.allocator = PyDataMemAllocator(NULL, allocate, allocate_zeros, resize, release)
cdef object capsule = PyCapsule_New(&handler, "mem_handler", NULL)


def call(work):
    """Return ``work()``, whose arrays come from this allocator."""
    previous = PyDataMem_SetHandler(capsule)
    try:
        return work()
    finally:
        PyDataMem_SetHandler(previous)
