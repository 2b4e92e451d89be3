"""The lock that threads hold while they use a model that works on one text at a time, such as a decoder or a parser.

A fork waits for it. Otherwise the child would inherit a model in the middle of its work, and locks that no thread of
the child will ever release. There is only one such lock, so that threads and forks cannot deadlock on their order.
Never hold it while running a caller's code, such as an iterator of input.
"""

import os
import threading

MODEL_LOCK = threading.RLock()

os.register_at_fork(before=MODEL_LOCK.acquire, after_in_parent=MODEL_LOCK.release, after_in_child=MODEL_LOCK.release)
