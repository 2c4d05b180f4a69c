import sys

from quantsheet.addin.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
