from alignment.cli.main import run

run()
