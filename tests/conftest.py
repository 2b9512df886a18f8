import os

# Pictures are drawn without a display, here and in the processes that the tests start.
os.environ["MPLBACKEND"] = "agg"
