/* A student's program for each verdict. Its argument says which. */
#include <stdio.h>
#include <string.h>
#include <windows.h>

int main(int count, char **words) {
    const char *how = count > 1 ? words[1] : "right";
    if (!strcmp(how, "hang")) Sleep(INFINITE);
    while (!strcmp(how, "flood")) puts("more");
    printf("Welcome to OurScheme!\n\n> %s\n\n> \nThanks for using OurScheme!\n", strcmp(how, "wrong") ? "a" : "b");
    return strcmp(how, "crash") ? 0 : 3;
}
