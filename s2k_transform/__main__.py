from s2k_transform._cli import main

if __name__ == "__main__":
    main()
