# Nested counted loops, a branch and integer arithmetic on locals.
method run(integer n):integer {
    integer total = 0
    for i in 1..n: {
        for j in 1..n: {
            integer t = (i * j + total) % 1009
            if t < 500: {
                total += t
            else:
                total += i - j + n
            }
        }
        total %= 1000003
    }
    return total
}

printfmt("%i\n", run(5000))
