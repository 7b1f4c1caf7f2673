// Striate questions a graph from a terminal, in the V1 visual query language.
package main

import (
	"os"

	"striate/internal/cli"
)

func main() { os.Exit(cli.Main()) }
