package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"striate/bench/dataset"
)

// A peerKind is another engine.
type peerKind struct {
	name, key string
	load      func(*dataset.Dataset) []string
	query     func(*question, mode) string
}

var (
	duckDB    = peerKind{"DuckDB", "duckdb", func(d *dataset.Dataset) []string { return d.DuckDB }, (*question).inSQL}
	ladybugDB = peerKind{"LadybugDB", "ladybug", func(d *dataset.Dataset) []string { return d.Ladybug },
		(*question).inCypher}
)

// A peer is a Node process with one database open. It starts when it is first asked, and again after it has died.
type peer struct {
	peerKind
	script, dir, database string
	access                string

	process  *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
	stderr   bytes.Buffer
}

type peerRequest struct {
	Statements []string `json:"statements"`
	LimitMs    int64    `json:"limitMs"`
}

type peerReply struct {
	Ms, SinceStartMs float64
	Rows             int
	First            []string
	Error            string
	TimedOut         bool
}

func milliseconds(ms float64) time.Duration { return time.Duration(ms * float64(time.Millisecond)) }

func (b *bench) installPeers() error {
	dir := filepath.Join(b.root, "peers")
	if _, err := os.Stat(filepath.Join(dir, "node_modules")); err == nil {
		return nil
	}
	install := exec.Command("npm", "ci")
	install.Dir, install.Stdout, install.Stderr = dir, b.log, b.log
	if err := install.Run(); err != nil {
		return fmt.Errorf("installing the peers (-only-us runs without them): %w", err)
	}
	return nil
}

// loadPeer makes a peer's database from the CSV files, replacing any, and measures that.
func (b *bench) loadPeer(kind peerKind, d *dataset.Dataset) (usage, error) {
	if err := b.installPeers(); err != nil {
		return usage{}, err
	}
	fmt.Fprintf(b.log, "loading %s into %s\n", d.Name, kind.name)
	scratch, err := os.MkdirTemp(d.Dir, "loading-")
	if err != nil {
		return usage{}, err
	}
	defer os.RemoveAll(scratch)
	p := b.newPeer(kind, d)
	finished := p.database
	p.database, p.access = filepath.Join(scratch, "database"), "write"
	if err := p.start(); err != nil {
		return usage{}, err
	}
	peak := watchMemory(p.process.Process.Pid)
	reply, err := p.ask(time.Hour, append(kind.load(d), "CHECKPOINT")...)
	p.stop()
	used := usage{milliseconds(reply.Ms), peak()}
	if err != nil {
		return used, fmt.Errorf("loading %s: %w", kind.name, err)
	}
	return used, os.Rename(p.database, finished)
}

func (b *bench) newPeer(kind peerKind, d *dataset.Dataset) *peer {
	return &peer{peerKind: kind, script: filepath.Join(b.root, "peers", "peer.js"), dir: d.Dir,
		database: filepath.Join(d.Dir, "graph."+kind.key), access: "read"}
}

// openPeers returns peers whose databases are loaded, or none if Striate runs alone.
func (b *bench) openPeers(d *dataset.Dataset, kinds ...peerKind) (peers []*peer, err error) {
	if b.onlyUs {
		return nil, nil
	}
	if err := b.installPeers(); err != nil {
		return nil, err
	}
	for _, kind := range kinds {
		p := b.newPeer(kind, d)
		if _, err := os.Stat(p.database); err != nil {
			if _, err := b.loadPeer(kind, d); err != nil {
				return nil, err
			}
		}
		peers = append(peers, p)
	}
	return peers, nil
}

func (p *peer) start() (err error) {
	process := exec.Command("node", p.script, p.key, p.database, p.access, strconv.FormatInt(memoryCap, 10),
		strconv.Itoa(runtime.GOMAXPROCS(0)))
	p.stderr.Reset()
	process.Dir, process.Stderr = p.dir, &p.stderr
	p.requests, err = process.StdinPipe()
	if err != nil {
		return err
	}
	replies, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	p.process, p.replies = process, bufio.NewReader(replies)
	return nil
}

func (p *peer) stop() {
	if p.process != nil {
		_ = p.requests.Close()
		_ = p.process.Wait() // a failure has been reported by ask
		p.process = nil
	}
}

// grace is how long a peer may take to start, or to notice its limit, before it is killed.
const grace = 3 * time.Second

func (p *peer) ask(limit time.Duration, statements ...string) (reply peerReply, err error) {
	if p.process == nil {
		if err := p.start(); err != nil {
			return reply, err
		}
	}
	process := p.process.Process
	killer := time.AfterFunc(limit+grace, func() { _ = process.Kill() })
	var line []byte
	err = json.NewEncoder(p.requests).Encode(peerRequest{statements, limit.Milliseconds()})
	if err == nil {
		line, err = p.replies.ReadBytes('\n')
	}
	if killed := !killer.Stop(); killed || err != nil {
		p.stop()
		if killed {
			return reply, errTooSlow
		}
		return reply, fmt.Errorf("the process died: %s", strings.TrimSpace(p.stderr.String()))
	}
	err = json.Unmarshal(line, &reply)
	switch {
	case reply.TimedOut:
		err = errTooSlow
	case reply.Error != "":
		err = errors.New(reply.Error)
	}
	return reply, err
}

// run returns a run of a question, or nil if the peer has no query for that mode.
// A cold run starts a process of its own, and is timed from when Node is up.
func (p *peer) run(q *question, m mode, cold bool) run {
	query := p.query(q, m)
	if query == "" {
		return nil
	}
	return func(limit time.Duration) (outcome, error) {
		reply, err := p.ask(limit, query)
		result := outcome{milliseconds(reply.Ms), strings.Join(reply.First, " ")}
		if m == pageMode {
			result.answer = strconv.Itoa(reply.Rows)
		}
		if cold {
			result.elapsed = milliseconds(reply.SinceStartMs)
			p.stop()
		}
		return result, err
	}
}
