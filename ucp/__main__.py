from ucp.cli import main

main()
