// </script><script>document.title = "ran"</script> <!-- <script>
// <img src="missing.png" onerror="document.title = 'ran'"> &amp; {{derivation}}
void say(const char *);

static void greet(int &count) {
  say("</script><b>bold</b> \" \\ ${count} `x`");
  say(R"html(<style>* { display: none }</style>
	)html");
  count = -count; /* </div> π
  <hr> */
}

void run(int &count) { greet(count); }
