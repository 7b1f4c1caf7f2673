// Package examples embeds the patterns of this folder, which all run on the demo graph.
package examples

import "embed"

// Files holds each pattern as a V1 JSON file. Which patterns it holds may change between releases.
//
//go:embed *.json
var Files embed.FS
