package cli

import (
	"cmp"
	"log"
	"net"
	"os/signal"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"striate/internal/cli/command"
	"striate/internal/server"
	"striate/internal/sessionapi"
	"striate/sessions"
)

const loopback = "127.0.0.1"

type serving struct {
	source            graphFlags
	keys, listen, dir string
	runs, connections command.Count
	timeout, idle     command.Duration
	memory            command.Bytes
}

func serveCommand() *cobra.Command {
	s := serving{
		runs: 8, timeout: command.Duration(time.Minute), memory: 256 << 20,
		connections: server.DefaultConnections, idle: command.Duration(server.DefaultIdle),
	}
	cmd := &cobra.Command{
		Use: "serve --keys FILE [flags]", Short: "Share rooms on a graph over SSH", Args: command.Args(), RunE: s.serve,
	}
	flags := cmd.Flags()
	flags.StringVar(&s.keys, "keys", "", "the `FILE`, in authorized_keys format, of those who may connect")
	_ = cmd.MarkFlagRequired("keys")
	flags.StringVar(&s.listen, "listen", loopback+":2222",
		"the `ADDR` to listen on, as HOST:PORT or a port on loopback")
	flags.StringVar(&s.dir, "sessions", "",
		"the `DIR` for the rooms, the log and the host key (default: under your state directory)")
	_ = cmd.MarkFlagDirname("sessions")
	flags.Var(&s.runs, "runs", "how many matches may run at once")
	flags.Var(&s.timeout, "timeout", "stop a match that takes longer than this; 0 for no limit")
	flags.Var(&s.memory, "memory", memoryUsage)
	flags.Var(&s.connections, "connections", "how many clients may be connected at once")
	flags.Var(&s.idle, "idle", "disconnect a client after this long without a key press")
	s.source.bind(cmd)
	return cmd
}

func (s *serving) serve(cmd *cobra.Command, _ []string) error {
	address, err := listenAddress(s.listen)
	if err != nil {
		return err
	}
	if s.idle == 0 {
		return command.Usagef("--idle must be more than 0")
	}
	from, err := s.source.named()
	if err != nil {
		return err
	}
	if folder, isCase := s.source.caseFolder(); isCase {
		return command.Usagef("each room has a case of its own: give --graph the sources of %s, "+
			"and copy it to the --sessions folder as ROOM.case", folder.Dir)
	}
	stamp := from.Stamp()
	g, err := s.source.openBase(cmd)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	defer listener.Close()
	signal.Ignore(syscall.SIGPIPE) // the server outlives whatever reads its messages
	logger, dir := log.New(cmd.ErrOrStderr(), "", 0), cmp.Or(s.dir, filepath.Join(sessionapi.StateDir(), "server"))
	srv, err := server.New(server.Config{
		Source: g, From: &from, Stamp: stamp, KeysFile: s.keys, Dir: dir, Log: logger,
		Connections: int(s.connections), Idle: time.Duration(s.idle),
		Runs: sessions.Limits{Runs: int(s.runs), Time: time.Duration(s.timeout), Memory: int64(s.memory)},
	})
	if err != nil {
		return err
	}
	host, port, _ := net.SplitHostPort(listener.Addr().String())
	if net.ParseIP(host).IsUnspecified() {
		host = "HOST"
	}
	command.Say(cmd.ErrOrStderr(), summary(g.Catalog())+"\nrooms and log in "+dir+"\nhost key "+srv.Fingerprint())
	logger.Printf("listening on %s; connect with: ssh -t -p %s %s", listener.Addr(), port, host)
	return srv.Serve(cmd.Context(), listener)
}

func listenAddress(text string) (string, error) {
	if _, err := strconv.ParseUint(text, 10, 16); err == nil {
		return net.JoinHostPort(loopback, text), nil
	}
	if _, port, err := net.SplitHostPort(text); err != nil || port == "" {
		return "", command.Usagef("--listen %q is not HOST:PORT or a port", text)
	}
	return text, nil
}
