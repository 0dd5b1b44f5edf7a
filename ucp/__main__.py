from ucp.frontends.cli import main

main()
