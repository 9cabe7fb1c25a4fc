from bridged.cli import main

main()
