"""The UCP formalism: rules and dictionary articles. `parser` reads them into `nodes`."""
