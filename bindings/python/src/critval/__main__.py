"""``python -m critval`` is the bundled command itself."""

import signal
import subprocess
import sys

from ._errors import CritvalError
from ._node import command_line

if __name__ == "__main__":
    try:
        child = subprocess.Popen(command_line("cli", sys.argv[1:]))
    except CritvalError as error:
        sys.exit(f"critval: {error}")
    # Ctrl-C reaches the command by itself, and it clears up before it ends.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    sys.exit(child.wait())
