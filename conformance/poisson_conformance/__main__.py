import sys

from poisson_conformance.cli import main

sys.exit(main())
