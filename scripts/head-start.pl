# Starts Emacs while Deno is still loading, as src/emacs/launch.ts and src/posix/process.ts would.
# All of it is a guess. That Emacs waits before its init file, until src/emacs/head-start.ts has
# either taken it over or killed it. To decline, this script simply ends.
#
# It is Perl because a shell cannot unlock a terminal, and it loads no module, to be quick.

my ($build, $master_fd, $window, @words) = @ARGV;

# The build fills these in.
my %operand_count = qw(@OPERAND_COUNTS@);
my %is_declined = map { $_ => 1 } qw(@DECLINED_WORDS@);
my @foreign = qw(@FOREIGN@);
my $takes_operand = qr{@EMACS_TAKES_OPERAND@};

# Those of Linux on x86-64.
my ($TCGETS, $TCSETS, $TIOCGPTN, $TIOCSPTLCK) = (0x5401, 0x5402, 0x80045430, 0x40045431);
my ($LOCAL_MODES_AT, $NOFLSH, $SYS_SETSID) = (12, 0x80, 112);

sub contents {
  open(my $file, '<', shift) or exit;
  local $/;
  return scalar <$file>;
}

# See record_given in launcher.sh.
sub read_given {
  my $record = '';
  for (my $piece = 0; length $ENV{"EBUTTONS_GIVEN_$piece"}; $piece++) {
    $record .= $ENV{"EBUTTONS_GIVEN_$piece"};
  }
  return map { s/%26/&/gr =~ s/%25/%/gr } split /&/, $record;
}

sub arguments_for_emacs {
  my @kept;
  while (defined(my $word = shift)) {
    return @kept, @_ if $word eq '--';
    exit if $is_declined{$word};
    if (exists $operand_count{$word}) { splice @_, 0, $operand_count{$word} }
    else { push @kept, $word, $word =~ $takes_operand ? splice(@_, 0, 1) : () }
  }
  return @kept;
}

# Emacs obeys some options, such as --daemon, before it gets to the place where it waits.
sub can_wait_with {
  while (defined(my $word = shift)) {
    if ($word =~ $takes_operand) { shift }
    elsif ($word =~ /^-(?!(q|Q|-quick|-debug-init|-no-(init-file|site-file|splash))\z)/) { return 0 }
  }
  return 1;
}

sub find_program {
  my $name = shift;
  return $name if $name =~ m{/};
  return (grep { -f && -x } map { ($_ || '.') . "/$name" } split /:/, $ENV{PATH}, -1)[0];
}

sub take_terminal {
  open(my $master, '+<&=', $master_fd) or exit;
  my ($number, $termios) = (pack('i', 0), '');
  ioctl($master, $TIOCSPTLCK, $number) && ioctl($master, $TIOCGPTN, $number) or exit;
  syscall($SYS_SETSID) > 0 or exit;
  open(STDIN, '+<', '/dev/pts/' . unpack('i', $number)) or exit;
  open(STDOUT, '+>&', \*STDIN) && open(STDERR, '+>&', \*STDIN) or exit;
  ioctl(STDIN, $TCGETS, $termios) or exit;
  vec($termios, $LOCAL_MODES_AT, 8) |= $NOFLSH;
  ioctl(STDIN, $TCSETS, $termios) or exit;
  close $master;
}

my ($identity, $terminal, $protocol, $name, @own) = split /\0/, contents("$build/last-emacs");
my ($status, undef, @entries) = read_given();
my @arguments = arguments_for_emacs(@words);
exit unless can_wait_with(@own, @arguments) && $status =~ /^SigBlk:\t0+$/m;

%ENV = ();
for (@entries) {
  $ENV{$1} //= $2 if /^([^=]+)=(.*)/s;
}
delete @ENV{@foreign};
my $program = find_program($name);
exit unless length $ENV{DISPLAY} && join(' ', (stat $program)[0, 1, 9]) eq $identity;

my $sockets = $ENV{XDG_RUNTIME_DIR} ? "$ENV{XDG_RUNTIME_DIR}/ebuttons" : "/tmp/ebuttons-$<";
my $display = $ENV{DISPLAY} =~ s/\.\d+$//r =~ s/[^\w.:]/_/gr;
$ENV{COLORTERM} = 'truecolor';
$ENV{EBUTTONS_SOCKET} = "$sockets/$display-$window.sock";
$ENV{TERM} = $terminal;
$ENV{EBUTTONS_SESSION} = contents('/proc/sys/kernel/random/uuid') =~ s/\n/ $protocol/r;
$ENV{TERMINFO_DIRS} = "$build/assets/terminfo:$ENV{TERMINFO_DIRS}";
$ENV{EMACSLOADPATH} = "$build/assets/elisp/boot/early:$ENV{EMACSLOADPATH}";
$ENV{EBUTTONS_WAITS_FOR} = $window;

# A shell has its background jobs ignore this one. So it does SIGQUIT, but Emacs always catches that.
$SIG{INT} = $status =~ /^SigIgn:\t\w*(\w)$/m && hex($1) & 2 ? 'IGNORE' : 'DEFAULT';
$SIG{CHLD} = 'DEFAULT';
take_terminal();
exec {$program} $name, @own, '-nw', '-l', "$build/assets/elisp/boot/start.el", @arguments;
