from hpf_app.cli import main

main()
