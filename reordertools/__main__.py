from reordertools.cli import main

main()
