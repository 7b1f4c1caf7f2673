package graph

// DecodeSnapshot opens a snapshot that is in memory, so that tests can try thousands.
var DecodeSnapshot = decodeSnapshot
