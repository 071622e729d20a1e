from cutweb.cli import main

raise SystemExit(main())
