# Recursive calls and integer arithmetic.
method fib(integer n):integer {
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)
}

printfmt("%i\n", fib(35))
