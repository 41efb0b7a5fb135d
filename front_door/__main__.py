from gamow.cli import main

raise SystemExit(main())
